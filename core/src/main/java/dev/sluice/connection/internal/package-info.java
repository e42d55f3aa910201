/** The one place that acquires, queues, begins, commits and releases. */
@NullMarked
package dev.sluice.connection.internal;

import org.jspecify.annotations.NullMarked;
