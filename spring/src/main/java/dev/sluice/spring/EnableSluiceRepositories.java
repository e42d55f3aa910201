package dev.sluice.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Import;

/**
 * Has Sluice implement the reactive repositories in some packages, by default that of the annotated
 * class. Without it, the starter looks in the application's packages.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(RepositoryScan.Declared.class)
@SuppressWarnings("exports") // Only Spring reads the class that is imported.
public @interface EnableSluiceRepositories {
  /** The same as {@link #basePackages}. */
  String[] value() default {};

  /** The packages to search, with those beneath them. */
  String[] basePackages() default {};

  /** A class in each package to search. */
  Class<?>[] basePackageClasses() default {};

  /** If there are any, only the interfaces that match one are taken. */
  ComponentScan.Filter[] includeFilters() default {};

  /** The interfaces to pass over. */
  ComponentScan.Filter[] excludeFilters() default {};

  /** Whether an interface that is declared within a class is taken. */
  boolean considerNestedRepositories() default false;
}
