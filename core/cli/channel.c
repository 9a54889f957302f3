#include "channel.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

static const guint64 marker = 0x656E6F6263; /* tells a message from what a wild plugin wrote */

static bool send_all(int socket, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t sent =
            TEMP_FAILURE_RETRY(send(socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL));

        if (sent <= 0)
            return false;
        done += (size_t)sent;
    }
    return true;
}

static bool receive_all(int socket, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t got = TEMP_FAILURE_RETRY(recv(socket, (char *)bytes + done, size - done, 0));

        if (got <= 0)
            return false;
        done += (size_t)got;
    }
    return true;
}

bool channel_send(int socket, const char *kind, GVariant *body)
{
    g_autoptr(GVariant) message = g_variant_ref_sink(g_variant_new("(sv)", kind, body));
    const guint64 head[2] = {marker, g_variant_get_size(message)};

    return send_all(socket, head, sizeof head) &&
           send_all(socket, g_variant_get_data(message), head[1]);
}

GVariant *channel_receive(int socket)
{
    guint64 head[2];

    if (!receive_all(socket, head, sizeof head) || head[0] != marker)
        return NULL;
    void *bytes = g_try_malloc(head[1]);

    if (!bytes || !receive_all(socket, bytes, head[1])) {
        g_free(bytes);
        return NULL;
    }
    return g_variant_ref_sink(
        g_variant_new_from_data(G_VARIANT_TYPE("(sv)"), bytes, head[1], FALSE, g_free, bytes));
}
