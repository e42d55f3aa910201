/** Says which rows and links a tree stands for. */
@NullMarked
package dev.sluice.graph.internal.tree;

import org.jspecify.annotations.NullMarked;
