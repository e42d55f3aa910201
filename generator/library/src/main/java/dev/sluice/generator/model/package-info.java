/** Makes a domain of a model file. */
@NullMarked
package dev.sluice.generator.model;

import org.jspecify.annotations.NullMarked;
