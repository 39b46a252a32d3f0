# For a site's folder, whose package.json gets Quoin from a packed file in that folder or from a git address.
# The container keeps nothing: give it DATABASE_URL, S3_URL and the other variables of docs/deployment.md.
#   docker build -t my-site .
#   docker run -p 127.0.0.1:3000:3000 --env-file .env my-site
FROM node:22-bookworm AS build
WORKDIR /site
COPY . .
RUN npm ci --omit=dev

FROM node:22-bookworm-slim
ENV NODE_ENV=production PATH=/site/node_modules/.bin:$PATH
COPY --from=build --chown=node:node /site /site
WORKDIR /site
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:3000/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
CMD ["quoin", "start", "--host", "0.0.0.0"]
