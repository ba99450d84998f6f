prefixes: { a: "urn:a#" }
components:
  terms: { domain: all, files: [terms.ofn] }
  data: { domain: all, files: [data.ttl] }
