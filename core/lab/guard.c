/* Who the lab answers. Any web page that the user has open can send requests to a local port, and
 * one whose name is rebound to this machine can read the answers. */
#include "lab.h"

#include <string.h>

/* Its time does not tell how much of a guess was right. */
static bool is_the_token(const char *token, const char *guess)
{
    unsigned differ = !guess || strlen(guess) != strlen(token);

    for (size_t i = 0; guess && strlen(guess) == strlen(token) && token[i]; i++)
        differ |= (unsigned)(token[i] ^ guess[i]);
    return !differ;
}

/* Rebinding needs a name that a stranger controls, so addresses and our own names are safe. */
static bool is_our_host(const Lab *lab, const char *header)
{
    g_autofree char *uri = g_strconcat("http://", header, NULL), *host = NULL, *user = NULL,
                    *path = NULL;
    int port;

    if (!header ||
        !g_uri_split(uri, G_URI_FLAGS_NONE, NULL, &user, &host, &port, &path, NULL, NULL, NULL) ||
        !host || user || *path || (port < 0 ? 80 : port) != lab->port)
        return false;
    if (g_ascii_strcasecmp(host, "localhost") == 0)
        return true;
    if (lab->beyond_loopback)
        return g_hostname_is_ip_address(host) || g_ascii_strcasecmp(host, g_get_host_name()) == 0;
    return g_hostname_is_ip_address(host) &&
           (g_str_has_prefix(host, "127.") || strcmp(host, "::1") == 0);
}

const char *lab_objection(const Lab *lab, const CbHttpRequest *request)
{
    g_autofree char *own_origin = g_strconcat("http://", request->host, NULL);

    if (!is_our_host(lab, request->host))
        return "This is not the lab's host name. Open the address that `cbone lab` printed.";
    if (request->origin && g_ascii_strcasecmp(request->origin, own_origin) != 0)
        return "The lab does not answer other sites' pages.";
    if (!is_the_token(lab->token, request->token))
        return "The token is missing or out of date. Open the address that `cbone lab` printed.";
    return NULL;
}
