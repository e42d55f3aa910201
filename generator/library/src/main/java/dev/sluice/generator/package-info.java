/**
 * Writes mapped classes from a database, migrations or a model file. Start at {@link
 * dev.sluice.generator.Generator}.
 */
@NullMarked
package dev.sluice.generator;

import org.jspecify.annotations.NullMarked;
