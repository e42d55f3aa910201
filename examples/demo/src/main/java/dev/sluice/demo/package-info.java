/** The main job, from start to end. */
@NullMarked
package dev.sluice.demo;

import org.jspecify.annotations.NullMarked;
