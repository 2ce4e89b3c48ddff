test("greets by name", function(t)
  t.equal(t.run("greet Ann").output, "Hello, Ann!\n")
  t.equal(t.run("greet Ann --loud").value, "HELLO, ANN!")
end)

test("asks for a name that is missing", function(t)
  t.equal(t.run("greet", { answers = { "Bo" } }).value, "Hello, Bo!")
end)
