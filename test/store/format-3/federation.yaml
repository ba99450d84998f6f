prefixes: { a: "urn:a#" }
components:
  all: { files: [long.ofn], owns: ["a:*"] }
