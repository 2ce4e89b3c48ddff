-- The service's console. Each `host` call waits for a future on the tokio runtime, and blocks no other session.
app { name = "Depot" }

command {
  name = "ship",
  description = "Sends a parcel",
  params = { param { name = "city", complete = { "Lima", "Oslo", "Pune" } } },
  run = function(args) return ("parcel %d is on its way to %s"):format(host.ship(args.city), args.city) end,
}

command {
  name = "parcels",
  description = "Lists where parcels are going",
  run = function() return host.parcels() end,
}
