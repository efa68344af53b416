FROM python:3.12-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY app app
COPY migrations migrations
COPY seed seed
RUN python -m venv /opt/fractile \
    && /opt/fractile/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.12-slim
# The font draws Chinese and Japanese labels in PNG and PDF plots.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-droid-fallback \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home fractile && install -d -o fractile /data
COPY --from=build /opt/fractile /opt/fractile
ENV PATH=/opt/fractile/bin:$PATH FRACTILE_DATABASE_URL=sqlite:////data/fractile.sqlite3
USER 10001
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import httpx; httpx.get('http://127.0.0.1:8000/health/ready', trust_env=False).raise_for_status()"]
CMD ["fractile", "serve", "--host", "0.0.0.0"]
