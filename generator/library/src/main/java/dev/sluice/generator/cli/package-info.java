/** The command line. */
@NullMarked
package dev.sluice.generator.cli;

import org.jspecify.annotations.NullMarked;
