# Two beds in one container. docs/deploy.md explains the network and the token.
services:
  imago:
    build: .
    image: imago
    # LSL finds streams by multicast and broadcast, which neither a bridged network nor
    # Docker Desktop carries.
    network_mode: host
    restart: unless-stopped
    stop_grace_period: 15s
    command: [serve, --config, /etc/imago/imago.toml, --data, /data]
    environment:
      IMAGO_TOKEN: ${IMAGO_TOKEN:?Set IMAGO_TOKEN to a long random secret}
      LSLAPICFG: /etc/imago/lsl_api.cfg
    volumes:
      - ./packaging/compose:/etc/imago:ro
      - data:/data

volumes:
  data:
