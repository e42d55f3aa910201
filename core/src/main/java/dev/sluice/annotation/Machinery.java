package dev.sluice.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a type that is public for those who write a dialect, a file format or a framework's
 * integration. An application does not need it. It is as stable as any other public type.
 */
@Documented
@Machinery
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Machinery {}
