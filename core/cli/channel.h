/* Messages between the command and a worker: a kind and a GVariant, over a socket. */
#ifndef CLI_CHANNEL_H
#define CLI_CHANNEL_H

#include <glib.h>
#include <stdbool.h>

enum { WORKER_SOCKET = 3 }; /* a worker's descriptor for it */

/* Takes `body` if it is floating. Fails once the other side is gone. */
bool channel_send(int socket, const char *kind, GVariant *body);
/* Waits for the next message, a (sv). NULL once the other side is gone, or stalls within one. */
GVariant *channel_receive(int socket);

#endif
