package dev.sluice.library;

import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(properties = "spring.r2dbc.url=r2dbc:h2:mem:///library")
class H2LibraryTest extends LibraryTests {}
