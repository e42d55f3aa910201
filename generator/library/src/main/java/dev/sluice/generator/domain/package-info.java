/** What is to be written, whichever source it came from, and the rules for naming it. */
@NullMarked
package dev.sluice.generator.domain;

import org.jspecify.annotations.NullMarked;
