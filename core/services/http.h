/* What the lab needs of libmicrohttpd, which only this service links to. */
#ifndef CORE_SERVICES_HTTP_H
#define CORE_SERVICES_HTTP_H

#include <cbone/plugin.h>

typedef struct {
    const char *method, *path;
    const char *host, *origin, *token; /* two headers and a query argument; NULL if absent */
    const char *body;                  /* NULL if it was too long */
} CbHttpRequest;

typedef struct {
    unsigned status;
    const char *type;
    const char *policy; /* Content-Security-Policy */
    char *body;         /* from malloc */
} CbHttpResponse;

typedef CbHttpResponse (*CbHttpHandler)(void *data, const CbHttpRequest *request);
typedef struct CbHttpServer CbHttpServer;

typedef struct {
    CboneHead head;
    /* Takes a socket that is listening. NULL on failure. */
    CbHttpServer *(*start)(int socket, CbHttpHandler handler, void *data);
    /* Answers what arrives within that time, on the calling thread. */
    void (*serve)(CbHttpServer *server, int milliseconds);
    void (*stop)(CbHttpServer *server);
} CbHttp;

enum { CB_HTTP_LONGEST_BODY = 64 << 10 };

#endif
