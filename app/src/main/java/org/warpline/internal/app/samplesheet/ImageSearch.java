package org.warpline.internal.app.samplesheet;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.table.FileRole;

/** The images under a folder that match a pattern. */
record ImageSearch(Path folder, String pattern) {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  static boolean isPattern(Path input) {
    return !Files.exists(input) && WILDCARD.matcher(of(input).pattern()).find();
  }

  /** A folder that exists stands for itself, even if its name has brackets. */
  static ImageSearch of(Path input) {
    Path whole = input.toAbsolutePath();
    Path folder = whole;
    while (!Files.isDirectory(folder)) {
      folder = Objects.requireNonNull(folder.getParent());
    }
    String pattern = whole.subpath(folder.getNameCount(), whole.getNameCount()).toString();
    return new ImageSearch(FileNames.absolute(folder), pattern);
  }

  /** Each is named by the parts of its path that the pattern leaves open. */
  List<Sample> samples(Findings findings) {
    List<Sample> samples = new ArrayList<>();
    for (Path image : images(findings)) {
      samples.add(sample(samples.size(), nameOf(folder.relativize(image)), image, Map.of()));
    }
    return samples;
  }

  Sample sample(int index, String name, Path image, Map<String, String> traits) {
    Place place = new Place(index + 1L, folder.relativize(image).toString());
    return new Sample(place, name, Map.of(FileRole.IMAGE, image), traits);
  }

  /** The matches in the order of their names, without hidden files and the data of a header. */
  List<Path> images(Findings findings) {
    try {
      List<Path> found = matches(findings);
      Set<String> headers = new HashSet<>();
      found.stream().map(ImageSearch::lower).filter(n -> n.contains(".hdr")).forEach(headers::add);
      return found.stream()
          .filter(path -> !isDataOf(headers, lower(path)))
          .map(folder::resolve)
          .toList();
    } catch (PatternSyntaxException e) {
      throw Failure.badFile(folder.resolve(pattern), "is not a pattern: " + e.getDescription());
    } catch (IOException e) {
      throw Failures.cannotRead(fileOf(e), e);
    }
  }

  private List<Path> matches(Findings findings) throws IOException {
    // In a shell, **/ also matches no folder at all.
    PathMatcher deep = matcher(pattern);
    PathMatcher shallow = matcher(pattern.replace("**/", ""));
    List<Path> found = new ArrayList<>();
    List<String> loops = new ArrayList<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        pattern.contains("**") ? Integer.MAX_VALUE : Path.of(pattern).getNameCount(),
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            Path path = folder.relativize(file);
            boolean isImage = ImageFiles.isImageName(file.toString()) && !attributes.isDirectory();
            if (isImage && (deep.matches(path) || shallow.matches(path)) && !isHidden(path)) {
              found.add(path);
            }
            return found.size() > 2 * SampleSource.MAX_SAMPLES
                ? FileVisitResult.TERMINATE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (e instanceof FileSystemLoopException) {
              loops.add(file.toString());
              return FileVisitResult.CONTINUE;
            }
            throw e;
          }
        });
    findings.warnOf(loops.stream().sorted().toList(), "skipped, as a link to a folder above it.");
    return found.stream().sorted().toList();
  }

  private Path fileOf(IOException e) {
    return e instanceof FileSystemException named && named.getFile() != null
        ? Path.of(named.getFile())
        : folder;
  }

  private PathMatcher matcher(String glob) {
    return folder.getFileSystem().getPathMatcher("glob:" + glob);
  }

  private static String lower(Path path) {
    return path.toString().toLowerCase(Locale.ROOT);
  }

  private static boolean isDataOf(Set<String> headers, String name) {
    String stem = name.replaceFirst("\\.img(\\.gz)?$", "");
    return !stem.equals(name)
        && (headers.contains(stem + ".hdr") || headers.contains(stem + ".hdr.gz"));
  }

  private static boolean isHidden(Path relative) {
    return ("/" + relative).contains("/.");
  }

  private String nameOf(Path relative) {
    Path parts = Path.of(pattern);
    int last = relative.getNameCount() - 1;
    StringJoiner name = new StringJoiner("_");
    for (int i = 0; i <= last; i++) {
      if (pattern.contains("**") || WILDCARD.matcher(parts.getName(i).toString()).find()) {
        String part = relative.getName(i).toString();
        name.add(i == last ? ImageFiles.stem(part) : part);
      }
    }
    return name.toString();
  }
}
