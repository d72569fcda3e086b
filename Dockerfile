FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/cads && /opt/cads/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.11-slim
# A new volume takes the owner of the folder that it is mounted on.
RUN useradd --uid 10001 --create-home cads \
    && install -d -o cads -g cads -m 700 /var/lib/cads /var/lib/cads/media
COPY --from=build /opt/cads /opt/cads
ENV PATH="/opt/cads/bin:$PATH" CADS_DATA_DIR=/var/lib/cads PYTHONUNBUFFERED=1
USER 10001
WORKDIR /var/lib/cads
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=5m CMD ["python", "-m", "cads.probe"]
CMD ["gunicorn", "-c", "python:cads.gunicorn", "--bind", "0.0.0.0:8000"]
