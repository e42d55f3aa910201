/**
 * Where to start: a {@link dev.sluice.Database}, and a {@link dev.sluice.Store} for each mapped
 * class.
 */
@NullMarked
package dev.sluice;

import org.jspecify.annotations.NullMarked;
