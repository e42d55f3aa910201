/** Spring Data's repositories, as a thin layer over stores. Only Spring uses these classes. */
@NullMarked
package dev.sluice.spring.repository;

import org.jspecify.annotations.NullMarked;
