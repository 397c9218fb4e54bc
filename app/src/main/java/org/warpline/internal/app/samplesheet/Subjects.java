package org.warpline.internal.app.samplesheet;

import java.nio.file.Path;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.formats.table.TraitRules;

/** Joins the scans of a longitudinal study into one sample for each subject. */
final class Subjects {
  static final String SUBJECT = "subject";
  static final String TIME = "time";
  static final String DATE = "acq_time";
  private static final String AGE = "age";

  /** BIDS gives all who are older this age. */
  private static final int AGE_CAP = 89;

  private static final int LONG_SPAN_YEARS = 25;
  private static final int MAX_SPAN_YEARS = 120;
  private static final Pattern ISO_DATE =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d)[-+:.\\dZ]*)?");
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Set<FileRole> OF_A_VISIT =
      Set.of(FileRole.IMAGE, FileRole.MASK, FileRole.EXCLUDE, FileRole.LABELS);

  private final TimeScale unit;
  private final Findings findings;

  /** The subjects that each warning concerns. */
  private final Map<String, List<String>> warnings = new TreeMap<>();

  private Subjects(TimeScale unit, Findings findings) {
    this.unit = unit;
    this.findings = findings;
  }

  static List<Sample> of(List<Sample> scans, TimeScale unit, Findings findings) {
    if (!SampleSource.traitNames(scans).contains(SUBJECT)) {
      findings.problem(
          Place.NOWHERE,
          "--longitudinal needs a sheet with the columns subject and time, or a BIDS folder with sessions.");
      return scans;
    }
    Map<String, List<Sample>> bySubject = new TreeMap<>();
    for (Sample scan : scans) {
      String subject = scan.traits().get(SUBJECT);
      if (subject == null) {
        findings.problem(scan.place(), "subject is empty.");
      } else {
        bySubject
            .computeIfAbsent(
                Normalizer.normalize(subject, Normalizer.Form.NFC), _ -> new ArrayList<>())
            .add(scan);
      }
      scan.files().keySet().stream()
          .filter(role -> !OF_A_VISIT.contains(role))
          .forEach(
              role ->
                  findings.problem(
                      scan.place(), "--longitudinal takes no " + role.column() + " column."));
    }
    if (scans.stream().anyMatch(scan -> scan.file(FileRole.LABELS).isPresent())) {
      findings.warn(
          "--longitudinal does not use the labels column. Regions come from --reference_labels.");
    }
    Subjects joiner = new Subjects(unit, findings);
    List<Sample> subjects =
        bySubject.entrySet().stream()
            .map(own -> joiner.join(own.getKey(), own.getValue()))
            .toList();
    joiner.warnings.forEach((text, concerned) -> findings.warnOf(concerned, text));
    SampleChecks.checkNames(subjects, SUBJECT, findings);
    return subjects;
  }

  /** Each trait is that of the earliest visit that has it. */
  private Sample join(String name, List<Sample> scans) {
    double[] years = years(name, scans);
    double first = Arrays.stream(years).min().orElseThrow();
    List<Sample.Visit> visits =
        IntStream.range(0, years.length)
            .mapToObj(i -> new Sample.Visit(scans.get(i), years[i] - first))
            .sorted(
                Comparator.comparingDouble(Sample.Visit::years)
                    .thenComparing(visit -> visit.scan().name()))
            .toList();
    Map<String, String> traits = new TreeMap<>();
    visits.forEach(visit -> visit.scan().traits().forEach(traits::putIfAbsent));
    List.of(SUBJECT, TIME, DATE).forEach(traits::remove);
    if (scans.stream()
            .flatMap(scan -> Stream.ofNullable(scan.traits().get(TraitRules.GROUP)))
            .distinct()
            .count()
        > 1) {
      warn(name, "the group changes between visits. That of the first counts.");
    }
    if (visits.getLast().years() > MAX_SPAN_YEARS) {
      findings.problem(
          scans.getFirst().place(),
          "the visits of "
              + name
              + " span over "
              + MAX_SPAN_YEARS
              + " years. Give the --time_unit; a spreadsheet's dates are days.");
    } else if (visits.getLast().years() > LONG_SPAN_YEARS) {
      warn(
          name,
          "the visits span over "
              + LONG_SPAN_YEARS
              + " years. If time has another unit, give --time_unit.");
    }
    Sample baseline = visits.getFirst().scan();
    Map<FileRole, Path> image = new EnumMap<>(FileRole.class);
    baseline.file(FileRole.IMAGE).ifPresent(file -> image.put(FileRole.IMAGE, file));
    return new Sample(baseline.place(), name, image, traits, visits);
  }

  private double[] years(String name, List<Sample> scans) {
    if (scans.size() == 1) {
      warn(name, "only one visit, so no rate of change.");
      return new double[1];
    }
    String column =
        Stream.of(TIME, DATE, AGE)
            .filter(key -> scans.stream().anyMatch(scan -> scan.traits().containsKey(key)))
            .findFirst()
            .orElse(TIME);
    boolean dated =
        scans.stream()
            .anyMatch(scan -> ISO_DATE.matcher(scan.traits().getOrDefault(column, "")).matches());
    double[] years = scans.stream().mapToDouble(scan -> years(scan, column, dated)).toArray();
    boolean atOneTime = Arrays.stream(years).allMatch(time -> time == years[0]);
    if (column.equals(AGE) && (atOneTime || Arrays.stream(years).anyMatch(age -> age >= AGE_CAP))) {
      findings.problem(
          scans.getFirst().place(),
          "the visits of "
              + name
              + " have no time, and their ages do not tell it. Add the column time, in BIDS to sessions.tsv.");
    } else if (column.equals(AGE)) {
      warn(name, "no time, so the age at each visit is used. Whole years would be too coarse.");
    } else if (atOneTime) {
      warn(name, "all visits have one time, so no rate of change.");
    }
    return years;
  }

  /** NaN, with a problem, if the cell tells no time. */
  private double years(Sample scan, String column, boolean dated) {
    String cell = scan.traits().getOrDefault(column, "");
    Matcher date = ISO_DATE.matcher(cell);
    if (!dated && NUMBER.matcher(cell).matches()) {
      return (column.equals(TIME) ? unit : TimeScale.YEARS).years(Double.parseDouble(cell));
    }
    try {
      if (date.matches()) {
        LocalDateTime moment =
            LocalDateTime.parse(
                date.group(1) + "T" + Objects.requireNonNullElse(date.group(2), "00:00"));
        return TimeScale.DAYS.years(moment.toEpochSecond(ZoneOffset.UTC) / 86_400.0);
      }
    } catch (DateTimeParseException noSuchDay) {
      findings.problem(scan.place(), column + " '" + cell + "' is no day of the calendar.");
      return Double.NaN;
    }
    findings.problem(
        scan.place(),
        column
            + (cell.isEmpty() ? " is empty" : " is '" + cell + "'")
            + ". Give each visit of a subject a number, or each a date such as 2024-03-31.");
    return Double.NaN;
  }

  private void warn(String subject, String text) {
    warnings.computeIfAbsent(text, _ -> new ArrayList<>()).add(subject);
  }
}
