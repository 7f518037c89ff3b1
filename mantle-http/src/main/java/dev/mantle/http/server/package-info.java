/** What every route shares: the web server, access control and error responses. Internal. */
@NullMarked
package dev.mantle.http.server;

import org.jspecify.annotations.NullMarked;
