package dev.sluice.documents.xml.internal;

/** What an element holds. */
sealed interface Content permits Scalar, Binding, Reference {}
