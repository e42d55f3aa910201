package dev.sluice.documents.xml.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.MappingException;
import java.util.List;
import javax.xml.namespace.QName;

/** An element that may stand in some place, and what it then holds. */
public final class Choice {
  final QName name;
  final Content content;

  Choice(QName name, Content content) {
    this.name = name;
    this.content = content;
  }

  /** The choice that writes an object, whole or as a reference. */
  static Choice of(List<Choice> choices, Object object, boolean reference) {
    for (Choice choice : choices) {
      Content content =
          reference && choice.content instanceof Reference key
              ? key.target()
              : reference ? null : choice.content;
      if (content instanceof Binding binding && binding.type() == object.getClass()) {
        return choice;
      }
    }
    throw new MappingException(
        reference
            ? object.getClass().getSimpleName()
                + " has no key to refer to it by. Give it one, or write it nested."
            : object.getClass().getName()
                + " is not among the classes that are bound here. Seal its supertype, or list it in @Inheritance.");
  }

  /** Completes "expected ...". */
  static String describe(List<Choice> choices) {
    return choices.stream()
        .filter(choice -> !(choice.content instanceof Reference))
        .map(choice -> "<" + choice.name + ">")
        .collect(joining(" or "));
  }

  static NameIndex<Choice> index(List<Choice> choices) {
    NameIndex<Choice> index = new NameIndex<>();
    for (Choice choice : choices) {
      if (!index.add(choice.name, choice)) {
        throw new MappingException(
            "Two classes are both bound to <" + choice.name + ">. Rename one with @XmlType.");
      }
    }
    return index;
  }
}
