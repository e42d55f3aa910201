/** Sluice in Spring Boot. */
module dev.sluice.spring {
  requires transitive dev.sluice;
  requires transitive spring.core;
  requires micrometer.observation;
  requires r2dbc.pool;
  requires spring.beans;
  requires transitive spring.boot;
  requires transitive spring.boot.autoconfigure;
  requires spring.boot.r2dbc;
  requires spring.boot.sql;
  requires spring.boot.transaction;
  requires spring.aop;
  requires transitive spring.context;
  requires spring.r2dbc;
  requires spring.tx;
  requires static transitive spring.web;
  requires static spring.webflux;
  requires static spring.data.commons;
  requires static spring.data.r2dbc;
  requires static spring.data.relational;
  requires static java.desktop;
  requires static org.junit.jupiter.api;
  requires static spring.boot.test;
  requires static spring.boot.test.autoconfigure;
  requires static spring.test;
  requires static tools.jackson.databind;

  exports dev.sluice.spring;

  // Spring makes its beans by reflection.
  opens dev.sluice.spring;
  opens dev.sluice.spring.repository;
}
