-- The kinds of project, as the items of a menu. In a file, `$name` stands for the project's name.
return {
  {
    label = "Rust program",
    value = {
      files = {
        ["Cargo.toml"] = '[package]\nname = "$name"\nversion = "0.1.0"\nedition = "2024"\n',
        ["src/main.rs"] = 'fn main() {\n    println!("Hello from $name!");\n}\n',
      },
      tests = {
        ["tests/runs.rs"] = [[
#[test]
fn it_runs() {
    let status = std::process::Command::new(env!("CARGO_BIN_EXE_$name")).status();
    assert!(status.unwrap().success());
}
]],
      },
    },
  },
  {
    label = "Moonshell app",
    value = {
      files = { ["init.lua"] = 'command { name = "hello", run = function() return "Hello from $name!" end }\n' },
      tests = { ["tests/hello.lua"] = 'test("says hello", function(t) t.contains(t.run("hello").output, "Hello") end)\n' },
    },
  },
  {
    label = "Web page",
    value = { files = { ["index.html"] = "<!doctype html>\n<title>$name</title>\n<h1>$name</h1>\n" } },
  },
}
