/** What the Spring Boot starter uses of a model, and applications do not. */
@NullMarked
package dev.sluice.mapping.internal.frameworks;

import org.jspecify.annotations.NullMarked;
