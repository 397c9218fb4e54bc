package org.warpline.internal.core.option;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The options that go to the same commands. A class fills its groups as it is initialised. */
public final class OptionGroup {
  private final String title;
  private final List<Option<?>> options = new ArrayList<>();

  /** The title heads its options in the pipeline's help. */
  public OptionGroup(String title) {
    this.title = title;
  }

  public <T> Option<T> add(Option<T> option) {
    options.add(option);
    return option;
  }

  public <T> Option<T> add(String name, ValueType<T> type, String help, Option.Trait... traits) {
    return add(Option.of(name, type, help, traits));
  }

  public String title() {
    return title;
  }

  /** The options of some groups, in order, without those that have a trait. */
  public static List<Option<?>> without(Option.Trait trait, OptionGroup... groups) {
    return Stream.of(groups)
        .flatMap(group -> group.options.stream())
        .filter(option -> !option.is(trait))
        .toList();
  }

  /** The options that a user can give. */
  public static List<Option<?>> flags(OptionGroup... groups) {
    return without(Option.Trait.INTERNAL, groups);
  }
}
