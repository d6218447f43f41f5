# Put POSTGRES_PASSWORD, in letters and digits, and any of the other variables in a file named .env.
services:
  todolist:
    build: .
    init: true
    restart: unless-stopped
    # Requests get 20 seconds to finish.
    stop_grace_period: 30s
    ports:
      - 127.0.0.1:8080:8080
    # This passes on the other settings, such as those of single sign-on.
    env_file:
      - { path: .env, required: false }
    environment:
      DATABASE_URL: postgresql://todolist:${POSTGRES_PASSWORD:?set it in .env}@database/todolist?sslmode=disable
      APP_SECRET: ${APP_SECRET:-}
      MAILER_DSN: ${MAILER_DSN:-}
      TODOLIST_MAIL_FROM: ${TODOLIST_MAIL_FROM:-}
      TODOLIST_BASE_URL: ${TODOLIST_BASE_URL:-http://localhost:8080}
      TODOLIST_TRUSTED_PROXIES: ${TODOLIST_TRUSTED_PROXIES:-}
      TODOLIST_OUTBOUND_ALLOW: ${TODOLIST_OUTBOUND_ALLOW:-}
    volumes:
      - data:/data
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: todolist
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that creates the database listens on its socket only.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, todolist]
      interval: 2s
      retries: 30

volumes:
  data:
  database:
