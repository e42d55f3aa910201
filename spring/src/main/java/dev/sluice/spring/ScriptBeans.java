package dev.sluice.spring;

import io.r2dbc.spi.ConnectionFactory;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.r2dbc.autoconfigure.ApplicationR2dbcScriptDatabaseInitializer;
import org.springframework.boot.r2dbc.init.R2dbcScriptDatabaseInitializer;
import org.springframework.boot.sql.autoconfigure.init.ApplicationScriptDatabaseInitializer;
import org.springframework.boot.sql.autoconfigure.init.ConditionalOnSqlInitialization;
import org.springframework.boot.sql.autoconfigure.init.SqlInitializationProperties;
import org.springframework.boot.sql.init.DatabaseInitializationSettings;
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
  /** Boot runs this after Flyway and Liquibase, and leaves out its own. */
  @Bean
  ApplicationR2dbcScriptDatabaseInitializer r2dbcScriptDatabaseInitializer(
      ConnectionFactory factory,
      SqlInitializationProperties properties,
      AutomaticSchema tables,
      ConfigurableListableBeanFactory beans) {
    DatabaseInitializationSettings schema =
        ApplicationScriptDatabaseInitializer.getSettings(properties);
    DatabaseInitializationSettings data =
        ApplicationScriptDatabaseInitializer.getSettings(properties);
    schema.setDataLocations(List.of());
    data.setSchemaLocations(List.of());
    ConnectionFactory account = account(factory, properties);
    R2dbcScriptDatabaseInitializer seed =
        new R2dbcScriptDatabaseInitializer(account, data) {
          /** Not called if there is no script, which leaves the tables to the end of the start. */
          @Override
          protected void runScripts(Scripts scripts) {
            tables.apply(DeclaredStores.types(beans));
            super.runScripts(scripts);
          }
        };
    return new ApplicationR2dbcScriptDatabaseInitializer(account, schema) {
      @Override
      public void setResourceLoader(ResourceLoader loader) {
        super.setResourceLoader(loader);
        seed.setResourceLoader(loader);
      }

      @Override
      public boolean initializeDatabase() {
        boolean defined = super.initializeDatabase();
        return seed.initializeDatabase() || defined;
      }
    };
  }

  private static ConnectionFactory account(
      ConnectionFactory factory, SqlInitializationProperties properties) {
    String user = properties.getUsername();
    String password = properties.getPassword();
    return user == null || user.isBlank() || password == null || password.isBlank()
        ? factory
        : org.springframework.boot.r2dbc.ConnectionFactoryBuilder.derivedFrom(factory)
            .username(user)
            .password(password)
            .build();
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
