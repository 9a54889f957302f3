/* cbone lab */
#include "../lab/lab.h"
#include "commands.h"
#include "terminal.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

enum { USUAL_PORT = 8642 };

/* Returns the socket and stores its port, or returns -1 with errno set. */
static int listen_on(const struct addrinfo *address, int *port)
{
    struct sockaddr_in6 place = {0}; /* the port lies where it does in a sockaddr_in */
    socklen_t size = MIN(address->ai_addrlen, sizeof place);
    const int listener = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (listener < 0)
        return -1;
    memcpy(&place, address->ai_addr, size);
    place.sin6_port = htons((uint16_t)*port);
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(listener, (struct sockaddr *)&place, size) != 0 || listen(listener, SOMAXCONN) != 0 ||
        getsockname(listener, (struct sockaddr *)&place, &size) != 0) {
        const int cause = errno;

        close(listener);
        errno = cause;
        return -1;
    }
    *port = ntohs(place.sin6_port);
    return listener;
}

static int open_socket(const Arguments *arguments, const char *host, int *port, GError **error)
{
    const struct addrinfo wanted = {.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
    struct addrinfo *address;
    double asked = USUAL_PORT;

    if (!option_number(arguments, "port", CBONE_INTEGER, "[0,65535]", &asked, error))
        return -1;
    if (!g_hostname_is_ip_address(host) || getaddrinfo(host, NULL, &wanted, &address) != 0) {
        (void)cb_bad(error, "--listen %s: give one of this machine's IP addresses", host);
        return -1;
    }
    *port = (int)asked;
    int listener = listen_on(address, port);

    if (listener < 0 && errno == EADDRINUSE && !option(arguments, "port")) {
        *port = 0;
        listener = listen_on(address, port);
    }
    if (listener < 0)
        (void)cb_bad(error, "cannot serve on %s, port %.0f: %s; --port 0 picks a free port", host,
                     asked, g_strerror(errno));
    freeaddrinfo(address);
    return listener;
}

static void announce(const Lab *lab, const char *host)
{
    const bool everywhere = strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0;
    g_autofree char *query = g_strconcat("token=", lab->token, NULL);
    g_autofree char *address =
        g_uri_join(G_URI_FLAGS_NONE, "http", NULL, everywhere ? g_get_host_name() : host, lab->port,
                   "/", query, NULL);

    puts(address);
    fflush(stdout);
    if (lab->beyond_loopback)
        terminal_remark("warning: other machines can reach this lab, unencrypted; whoever has its "
                        "address can use this one's processors");
    terminal_remark("open that address in a browser; Ctrl-C stops the lab");
}

static int serve(Arguments *arguments, GError **error)
{
    const char *listen = option(arguments, "listen");
    const char *host = listen && strcmp(listen, "localhost") != 0 ? listen : "127.0.0.1";
    const CbHttp *http = cb_service_load("http", error);
    CbRequest *request = http ? arguments_request(arguments, error) : NULL;
    g_autoptr(Lab) lab = request ? lab_new(request, error) : NULL;
    const int listener = lab ? open_socket(arguments, host, &lab->port, error) : -1;

    if (listener < 0)
        return EXIT_BAD_INPUT;
    lab->beyond_loopback = !g_str_has_prefix(host, "127.") && strcmp(host, "::1") != 0;
    lab->in_process = option(arguments, "in-process");
    CbHttpServer *server = http->start(listener, lab_answer, lab);

    if (!server)
        return cb_bad(error, "the web server did not start");
    catch_interrupts();
    announce(lab, host);
    while (!interrupted)
        http->serve(server, 200);
    http->stop(server);
    return EXIT_SUCCESS;
}

const Command lab_command = {"lab",
                             "[PROBLEM] [SCHEME...] [key=value...]",
                             "Watch the schemes at work, in a browser",
                             "case port listen threads timeout max-memory in-process quiet",
                             "Examples:\n"
                             "  cbone lab\n"
                             "  cbone lab advection upwind ./mine/mine.so initial=box\n"
                             "  cbone lab matrix cg pcg file=A.mtx --port 0\n\n"
                             "It prints the address to open. A plugin named here is reloaded when "
                             "its file changes. The page\n"
                             "can only use the plugins and files named here, and the examples.\n",
                             serve};
