package dev.sluice.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration;
import org.springframework.boot.test.context.filter.annotation.TypeExcludeFilters;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * A test with the application's stores and repositories and none of its other components, on an H2
 * database in memory whose tables are made from the mappings. It needs {@code sluice-h2} and {@code
 * spring-boot-starter-test}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@BootstrapWith(TestSlice.class)
@ExtendWith(SpringExtension.class)
@OverrideAutoConfiguration(enabled = false)
@TypeExcludeFilters(TestSlice.Components.class)
@ImportAutoConfiguration
@SuppressWarnings("exports") // Only Spring and JUnit read these annotations.
public @interface SluiceTest {
  /**
   * Properties as {@code key=value}, which may replace the slice's URL and {@code sluice.schema}.
   */
  String[] properties() default {};
}
