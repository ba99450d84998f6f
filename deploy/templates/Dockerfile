# `ontofed deploy` copies this beside the program. The image holds no ontology and no secret.
ARG BASE=node:22-bookworm-slim
FROM ${BASE}

# The NATS servers run from the same image, and curl makes the health checks.
RUN apt-get update \
  && apt-get install --yes --no-install-recommends curl nats-server \
  && rm -rf /var/lib/apt/lists/*

WORKDIR /srv/ontofed
COPY package.json package-lock.json ./
# npm skips an optional package that fails to install, and every node here needs this one.
RUN npm ci --ignore-scripts --no-audit --no-fund && npm cache clean --force && node --eval 'require("libsql")'
COPY . ./
RUN chmod 755 dist/cli.js && mkdir bin && ln -s ../dist/cli.js bin/ontofed
# Code caches fit only the Node that made them, and the running container can write none.
RUN node dist/warm.js
# A new volume takes its owner from here.
RUN install -d -o 1000 -g 1000 -m 700 /srv/store

ENV PATH=/srv/ontofed/bin:/usr/local/bin:/usr/sbin:/usr/bin:/bin
USER 1000:1000
ENTRYPOINT []
CMD ["ontofed", "--help"]
