/** The direct link: PostgreSQL's protocol on a connection that the driver has opened. */
@NullMarked
package dev.sluice.postgresql.wire;

import org.jspecify.annotations.NullMarked;
