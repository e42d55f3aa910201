/** Reading objects: by key, by typed query, and by plain SQL. */
@NullMarked
package dev.sluice.read;

import org.jspecify.annotations.NullMarked;
