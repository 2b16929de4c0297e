FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/gaitclinic && /opt/gaitclinic/bin/pip install --no-cache-dir '/source[s3]'

FROM python:3.11-slim-bookworm
COPY --from=build /opt/gaitclinic /opt/gaitclinic
# A new volume takes the owner of the folder that it is mounted on.
RUN useradd --uid 10001 --create-home gaitclinic \
    && install --directory --owner gaitclinic --mode 700 /data /backups
ENV PATH=/opt/gaitclinic/bin:$PATH PYTHONUNBUFFERED=1 GAITCLINIC_DATA_DIR=/data
USER 10001
WORKDIR /home/gaitclinic
VOLUME /data
EXPOSE 8000
CMD ["gaitclinic", "serve", "--host", "0.0.0.0"]
