/** A command-line tool that moves files into tables and back, on the public API alone. */
@NullMarked
package dev.sluice.loader;

import org.jspecify.annotations.NullMarked;
