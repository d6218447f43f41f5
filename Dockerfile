FROM golang:1.26 AS build
# The image's own Go may be older than go.mod asks.
ENV GOTOOLCHAIN=auto CGO_ENABLED=0
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN go build -trimpath -ldflags "-s -w -X main.version=$VERSION" -o /todolist ./cmd/todolist

# This image has PostgreSQL's programs, so it also runs without DATABASE_URL.
# A cluster opens only with its own major version: change the base image with care.
FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates postgresql-common \
    && echo 'create_main_cluster = false' >> /etc/postgresql-common/createcluster.conf \
    && apt-get install -y --no-install-recommends postgresql-15 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home todolist \
    && install -d -o todolist -g todolist -m 0700 /data
COPY --from=build /todolist /usr/local/bin/todolist
USER 10001
ENV TODOLIST_DATA_DIR=/data TODOLIST_ADDR=0.0.0.0:8080
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["todolist"]
