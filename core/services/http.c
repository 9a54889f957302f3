#include "http.h"

#include <microhttpd.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CONNECTIONS = 64, IDLE_SECONDS = 60 };

struct CbHttpServer {
    struct MHD_Daemon *daemon;
    CbHttpHandler handler;
    void *data;
};

typedef struct {
    size_t size;
    char bytes[CB_HTTP_LONGEST_BODY + 1];
} Upload;

static enum MHD_Result send_response(struct MHD_Connection *connection, CbHttpResponse answer)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(answer.body), answer.body, MHD_RESPMEM_MUST_FREE);

    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, "Content-Type", answer.type);
    MHD_add_response_header(response, "Content-Security-Policy", answer.policy);
    MHD_add_response_header(response, "Cache-Control", "no-store");
    MHD_add_response_header(response, "Referrer-Policy", "same-origin");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    const enum MHD_Result queued = MHD_queue_response(connection, answer.status, response);

    MHD_destroy_response(response);
    return queued;
}

/* Called once for the headers, once for each piece of the body, and once more at its end. */
static enum MHD_Result on_request(void *data, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *piece,
                                  size_t *size, void **state)
{
    const CbHttpServer *server = data;
    const char *length = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Content-Length");
    const bool too_long = length && strtoull(length, NULL, 10) > CB_HTTP_LONGEST_BODY;
    Upload *upload = *state;

    (void)version;
    if (!upload && !too_long)
        return (*state = calloc(1, sizeof *upload)) ? MHD_YES : MHD_NO;
    if (upload && *size) {
        if (*size > CB_HTTP_LONGEST_BODY - upload->size)
            return MHD_NO;
        memcpy(upload->bytes + upload->size, piece, *size);
        upload->size += *size;
        *size = 0;
        return MHD_YES;
    }
    const CbHttpRequest request = {
        method,
        path,
        MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host"),
        MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Origin"),
        MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "token"),
        upload ? upload->bytes : NULL};

    return send_response(connection, server->handler(server->data, &request));
}

static void on_completion(void *data, struct MHD_Connection *connection, void **state,
                          enum MHD_RequestTerminationCode cause)
{
    (void)data, (void)connection, (void)cause;
    free(*state);
}

static CbHttpServer *start(int socket, CbHttpHandler handler, void *data)
{
    CbHttpServer *server = malloc(sizeof *server);

    if (!server)
        return NULL;
    *server = (CbHttpServer){NULL, handler, data};
    server->daemon = MHD_start_daemon(
        MHD_USE_AUTO, 0, NULL, NULL, on_request, server, MHD_OPTION_LISTEN_SOCKET, socket,
        MHD_OPTION_NOTIFY_COMPLETED, on_completion, NULL, MHD_OPTION_CONNECTION_LIMIT,
        MOST_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_END);
    if (server->daemon)
        return server;
    free(server);
    return NULL;
}

static void serve(CbHttpServer *server, int milliseconds)
{
    MHD_run_wait(server->daemon, milliseconds);
}

static void stop(CbHttpServer *server)
{
    MHD_stop_daemon(server->daemon);
    free(server);
}

CBONE_DESCRIPTOR(CbHttp, CBONE_KIND_SERVICE, .start = start, .serve = serve, .stop = stop);
