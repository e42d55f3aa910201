/** Works out a model from convention, annotations and code, and checks it. */
@NullMarked
package dev.sluice.mapping.internal.model;

import org.jspecify.annotations.NullMarked;
