/**
 * A schema as plain values, the same for every database: made from mappings, or read from a live
 * one.
 */
@NullMarked
package dev.sluice.catalog;

import org.jspecify.annotations.NullMarked;
