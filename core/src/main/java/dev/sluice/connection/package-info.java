/** Transactions and the watching of statements. */
@NullMarked
package dev.sluice.connection;

import org.jspecify.annotations.NullMarked;
