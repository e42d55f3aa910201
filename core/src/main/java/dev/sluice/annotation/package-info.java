/** What Sluice says about its own public types. */
@NullMarked
package dev.sluice.annotation;

import org.jspecify.annotations.NullMarked;
