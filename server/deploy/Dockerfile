# UNTESTED: this has never been built. From the root of the checkout: docker build -f server/deploy/Dockerfile .
FROM maven:3-eclipse-temurin-25 AS build
COPY . /src
RUN cd /src && mvn --batch-mode --quiet -DskipTests --projects cli --also-make package \
 && mkdir /opt/codemode && tar -xzf cli/target/codemode-*.tar.gz --strip-components=1 -C /opt/codemode

# Add whatever your stdio servers need, such as Node.js.
FROM eclipse-temurin:25-jre
COPY --from=build /opt/codemode /opt/codemode
ENV PATH=/opt/codemode/bin:$PATH
RUN codemode optimize && useradd --create-home codemode
USER codemode
EXPOSE 3000
ENTRYPOINT ["codemode"]
CMD ["serve", "--http", "--host", "0.0.0.0"]
