/* The floor under any decoder: pulls each hop from LSL and writes a line, with nothing between.
 * Usage: relay CHANNELS HOP STREAM PORT */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define FOREVER 32000000.0

/* pylsl's wheel has the library but not its header. */
int32_t lsl_resolve_byprop(void **found, uint32_t most, const char *property, const char *value,
                           int32_t least, double timeout);
void *lsl_create_inlet(void *info, int32_t buffer_seconds, int32_t chunk, int32_t recover);
unsigned long lsl_pull_chunk_f(void *inlet, float *values, double *times, unsigned long value_count,
                               unsigned long time_count, double timeout, int32_t *error);

static int accept_client(int port) {
  struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
  int server = socket(AF_INET, SOCK_STREAM, 0);
  if (bind(server, (struct sockaddr *)&address, sizeof address) || listen(server, 1)) {
    perror("relay");
    exit(1);
  }
  int client = accept(server, NULL, NULL);
  int on = 1;
  setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return client;
}

int main(int count, char **arguments) {
  if (count != 5) {
    return 2;
  }
  unsigned long hop = atoi(arguments[2]);
  unsigned long size = hop * atoi(arguments[1]);
  int client = accept_client(atoi(arguments[4]));
  void *info;
  if (lsl_resolve_byprop(&info, 1, "name", arguments[3], 1, FOREVER) < 1) {
    return 1;
  }
  void *inlet = lsl_create_inlet(info, 360, 0, 0);
  float *values = malloc(size * sizeof *values);
  double *times = malloc(hop * sizeof *times);
  int32_t error = 0;
  while (lsl_pull_chunk_f(inlet, values, times, size, hop, FOREVER, &error) == size) {
    char line[64];
    send(client, line, sprintf(line, "{\"type\":\"decision\",\"time\":%.4f}\n", times[hop - 1]), 0);
  }
  return 0;
}
