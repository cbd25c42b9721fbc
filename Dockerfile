# Both bases are Debian 12 or like it: liblsl needs glibc 2.34 and GCC 12's libstdc++.
ARG BUILD_IMAGE=debian:bookworm-slim
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
# pip fetches the wheels that hold liblsl.
RUN mkdir -p /usr/share/man/man1 \
 && apt-get update \
 && apt-get install -y --no-install-recommends openjdk-17-jdk-headless maven python3-pip unzip
WORKDIR /src
COPY . .
# CI=true makes a missing liblsl an error, not a warning.
RUN CI=true mvn -B -q -Dmaven.test.skip -Dmaven.javadoc.skip package \
 && unzip -q target/imago-*.zip -d /unpacked \
 && mv /unpacked/imago-* /opt/imago

FROM ${RUNTIME_IMAGE}
RUN mkdir -p /usr/share/man/man1 \
 && apt-get update \
 && apt-get install -y --no-install-recommends openjdk-17-jre-headless curl \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --home-dir /data --no-create-home imago \
 && install -d -o imago -g imago /data
COPY --from=build /opt/imago /opt/imago
ENV PATH=/opt/imago/bin:$PATH LANG=C.UTF-8 HEALTH_URL=http://127.0.0.1:8750/healthz
RUN imago optimize || true
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8750 8751
HEALTHCHECK --interval=10s --timeout=3s --start-period=20s \
  CMD curl --fail --silent --insecure --noproxy '*' --output /dev/null "$HEALTH_URL"
ENTRYPOINT ["imago"]
CMD ["serve", "--data", "/data"]
