# Built from the root of the repository. Not Alpine: SCIP's wheels need glibc.
FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/pickwave
COPY requirements.txt /source/
RUN /opt/pickwave/bin/pip install --no-cache-dir -r /source/requirements.txt
COPY . /source
RUN /opt/pickwave/bin/pip install --no-cache-dir --no-deps /source

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home pickwave \
    && install -d -o pickwave /var/cache/pickwave
COPY --from=build /opt/pickwave /opt/pickwave
ENV PATH=/opt/pickwave/bin:$PATH NUMBA_CACHE_DIR=/var/cache/pickwave
USER 10001
WORKDIR /home/pickwave
ENTRYPOINT ["pickwave"]
CMD ["--help"]
