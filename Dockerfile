FROM eclipse-temurin:25-jdk AS build
# The build starts a PostgreSQL, which does not run as root.
RUN useradd --create-home builder
USER builder
COPY --chown=builder . /home/builder/mantle
WORKDIR /home/builder/mantle
RUN ./mvnw -B -ntp -Dquick -Dunpacked -Dmaven.test.skip=true -pl mantle-cli -am package

FROM eclipse-temurin:25-jre
RUN useradd --uid 10001 --user-group --create-home --home-dir /var/lib/mantle mantle \
    && ln -s /opt/mantle/bin/mantle /usr/local/bin/mantle
COPY --from=build --chown=0:0 /home/builder/mantle/mantle-cli/target/mantle /opt/mantle
USER 10001
WORKDIR /var/lib/mantle
ENV MANTLE_HOME=/var/lib/mantle
ENV MANTLE_CACHE=/var/lib/mantle/cache
# An embedded database would be lost with the container.
ENV MANTLE_DATABASE_EMBEDDED=false
# Makes the class-data archive, so that no container has to.
RUN mantle version
EXPOSE 8080
ENTRYPOINT ["mantle"]
CMD ["serve"]
