package org.warpline.internal.formats.registration;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;

/**
 * A transform as a user names it: [inverse:][TOOL:]PATH[,in=IMAGE][,ref=IMAGE][,absolute]. The tool
 * is for files that do not say whose they are.
 *
 * @param tool flirt, fnirt, greedy, spm, or empty
 * @param in the moving image, for FSL
 * @param ref the fixed image, for FLIRT
 */
public record TransformName(
    Path file,
    boolean inverted,
    String tool,
    @Nullable Path in,
    @Nullable Path ref,
    @Nullable Boolean absolute) {
  private static final Pattern PREFIXES =
      Pattern.compile("(?s)(inverse:)?(?:(flirt|fnirt|greedy|spm):)?(.*)");

  /** The name of a file that exists is taken as it is. */
  public static TransformName of(Path name) {
    Matcher parts = PREFIXES.matcher(name.toString());
    if (Files.exists(name) || !parts.matches()) {
      return new TransformName(name, false, "", null, null, null);
    }
    String tool = Objects.requireNonNullElse(parts.group(2), "");
    String[] words =
        tool.isEmpty()
            ? new String[] {parts.group(3)}
            : parts.group(3).split(",(?=in=|ref=|(absolute|relative)(,|$))", -1);
    Path in = null;
    Path ref = null;
    Boolean absolute = null;
    for (String word : Arrays.asList(words).subList(1, words.length)) {
      boolean applies =
          tool.equals("flirt")
              ? word.contains("=")
              : tool.equals("fnirt") && !word.startsWith("ref=");
      if (!applies) {
        throw Failure.badCall(name + ": ," + word + " has no meaning after " + tool + ":");
      } else if (word.startsWith("in=")) {
        in = Path.of(word.substring("in=".length()));
      } else if (word.startsWith("ref=")) {
        ref = Path.of(word.substring("ref=".length()));
      } else {
        absolute = word.equals("absolute");
      }
    }
    return new TransformName(Path.of(words[0]), parts.group(1) != null, tool, in, ref, absolute);
  }

  /** With these images where it names none. */
  public TransformName between(@Nullable Path fixed, @Nullable Path moving) {
    return new TransformName(
        file,
        inverted,
        tool,
        in == null ? (inverted ? fixed : moving) : in,
        ref == null ? (inverted ? moving : fixed) : ref,
        absolute);
  }

  /** The files that it names. */
  public List<Path> files() {
    return Stream.concat(Flirt.parts(file).stream(), Stream.of(in, ref).filter(Objects::nonNull))
        .toList();
  }
}
