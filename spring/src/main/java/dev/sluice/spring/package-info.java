/** Sluice in Spring Boot: its beans, Spring's transactions, HTTP bodies and observations. */
@NullMarked
package dev.sluice.spring;

import org.jspecify.annotations.NullMarked;
