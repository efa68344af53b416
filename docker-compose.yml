services:
  api:
    build: .
    environment:
      FRACTILE_DATABASE_URL: postgresql://fractile@database/fractile
      # Kept out of the URL, where characters such as @ would need escaping.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      FRACTILE_INITIAL_KEY: ${FRACTILE_INITIAL_KEY:?Set FRACTILE_INITIAL_KEY in .env}
    ports:
      - "127.0.0.1:8000:8000"
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: fractile
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that initialises a new volume listens on its socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=fractile"]
      interval: 5s
      timeout: 5s
      retries: 12
    restart: unless-stopped

volumes:
  database:
