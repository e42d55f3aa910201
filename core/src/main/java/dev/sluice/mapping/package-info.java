/**
 * How to say what an object looks like as columns: by annotations, or by a {@link
 * dev.sluice.mapping.Mapping} in code.
 */
@NullMarked
package dev.sluice.mapping;

import org.jspecify.annotations.NullMarked;
