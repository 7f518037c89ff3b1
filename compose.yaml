# Mantle's server with a PostgreSQL. docs/installation.md has the steps.
services:
  mantle:
    build: .
    image: mantle
    environment:
      MANTLE_DATABASE_URL: postgres://mantle:${POSTGRES_PASSWORD:?put it in .env}@postgres:5432/mantle?sslmode=disable
      MANTLE_ENCRYPTION_KEY: ${MANTLE_ENCRYPTION_KEY:?put it in .env}
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - ./examples:/workflows:ro
    depends_on:
      postgres: {condition: service_healthy}
    # Reaps what shell steps leave behind.
    init: true
    # Longer than engine.shutdown_grace.
    stop_grace_period: 40s
    restart: unless-stopped

  postgres:
    image: postgres:17-alpine
    environment:
      POSTGRES_USER: mantle
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put it in .env}
    volumes:
      - postgres-data:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that first initialises the volume answers on its socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=mantle]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres-data:
