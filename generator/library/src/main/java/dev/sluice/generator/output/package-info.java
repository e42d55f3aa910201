/** Turns a domain into Java, SQL and XML Schema files, and keeps a folder equal to them. */
@NullMarked
package dev.sluice.generator.output;

import org.jspecify.annotations.NullMarked;
