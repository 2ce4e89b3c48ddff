-- Releases the git repository that it is run in. See README.md beside this file.
app {
  name = "release",
  version = "1.0",
  description = "Checks, tags and publishes the git repository that it is run in",
  config = true,
  options = {
    option { long = "api", value_name = "URL", env = "RELEASE_API", description = "The base URL of the releases API" },
    option { long = "repo", value_name = "OWNER/NAME", description = "Default: the end of the remote's URL" },
    option { long = "remote", default = "origin", description = "Where tags are pushed" },
    option { long = "branch", default = "main", description = "The branch that releases are made from" },
    option { long = "token", secret = true, env = "RELEASE_TOKEN", description = "Default: the one that login saved" },
  },
}
