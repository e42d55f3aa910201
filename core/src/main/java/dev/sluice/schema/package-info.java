/** Making, inspecting, validating and migrating tables from mappings. */
@NullMarked
package dev.sluice.schema;

import org.jspecify.annotations.NullMarked;
