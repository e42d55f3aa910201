/** The generator as the Maven goals {@code generate} and {@code check}. */
@NullMarked
package dev.sluice.maven;

import org.jspecify.annotations.NullMarked;
