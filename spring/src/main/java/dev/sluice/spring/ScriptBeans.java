package dev.sluice.spring;

import io.r2dbc.spi.ConnectionFactory;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.r2dbc.ConnectionFactoryBuilder;
import org.springframework.boot.r2dbc.autoconfigure.ApplicationR2dbcScriptDatabaseInitializer;
import org.springframework.boot.r2dbc.init.R2dbcScriptDatabaseInitializer;
import org.springframework.boot.sql.autoconfigure.init.ApplicationScriptDatabaseInitializer;
import org.springframework.boot.sql.autoconfigure.init.ConditionalOnSqlInitialization;
import org.springframework.boot.sql.autoconfigure.init.SqlInitializationProperties;
import org.springframework.boot.sql.init.DatabaseInitializationSettings;
import org.springframework.boot.sql.init.dependency.DatabaseInitializerDetector;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Puts the making of tables between Boot's schema scripts and its data scripts. */
@Configuration(proxyBeanMethods = false)
@Conditional(ScriptBeans.MakesTables.class)
@ConditionalOnSqlInitialization
@ConditionalOnBean(AutomaticSchema.class)
@ConditionalOnSingleCandidate(ConnectionFactory.class)
@ConditionalOnMissingBean(ApplicationScriptDatabaseInitializer.class)
@EnableConfigurationProperties(SqlInitializationProperties.class)
final class ScriptBeans {
  /** Takes the place of Boot's, which would run the data scripts too. */
  @Bean
  ApplicationR2dbcScriptDatabaseInitializer r2dbcScriptDatabaseInitializer(
      ConnectionFactory factory, SqlInitializationProperties properties) {
    DatabaseInitializationSettings settings =
        ApplicationScriptDatabaseInitializer.getSettings(properties);
    settings.setDataLocations(List.of());
    return new ApplicationR2dbcScriptDatabaseInitializer(account(factory, properties), settings);
  }

  @Bean
  DataScripts sluiceDataScripts(
      ConnectionFactory factory,
      SqlInitializationProperties properties,
      AutomaticSchema tables,
      ConfigurableListableBeanFactory beans,
      ResourceLoader loader) {
    DatabaseInitializationSettings settings =
        ApplicationScriptDatabaseInitializer.getSettings(properties);
    settings.setSchemaLocations(List.of());
    R2dbcScriptDatabaseInitializer data =
        new R2dbcScriptDatabaseInitializer(account(factory, properties), settings) {
          /** Not called if there is no script, which leaves the tables to the end of the start. */
          @Override
          protected void runScripts(Scripts scripts) {
            tables.apply(DeclaredStores.types(beans));
            super.runScripts(scripts);
          }
        };
    data.setResourceLoader(loader);
    return new DataScripts(data);
  }

  /** A type of its own, as Boot would put one of its initializers ahead of Flyway. */
  record DataScripts(R2dbcScriptDatabaseInitializer scripts) implements InitializingBean {
    @Override
    public void afterPropertiesSet() {
      scripts.initializeDatabase();
    }
  }

  /** Has Boot run the data scripts after every other initializer. */
  static final class Last implements DatabaseInitializerDetector {
    @Override
    public Set<String> detect(ConfigurableListableBeanFactory beans) {
      return Set.of(beans.getBeanNamesForType(DataScripts.class, false, false));
    }

    @Override
    public int getOrder() {
      return LOWEST_PRECEDENCE;
    }
  }

  private static ConnectionFactory account(
      ConnectionFactory factory, SqlInitializationProperties properties) {
    String user = properties.getUsername();
    String password = properties.getPassword();
    return user == null || user.isBlank() || password == null || password.isBlank()
        ? factory
        : ConnectionFactoryBuilder.derivedFrom(factory).username(user).password(password).build();
  }

  static final class MakesTables implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      return context
          .getEnvironment()
          .getProperty("sluice.schema", "")
          .matches("(?i)create|migrate");
    }
  }
}
