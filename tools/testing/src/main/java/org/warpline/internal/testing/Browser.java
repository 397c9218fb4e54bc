package org.warpline.internal.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Headless Chromium on local pages. It records their errors and their requests. */
public final class Browser implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("(ws://127\\.0\\.0\\.1:\\S+)\\R");
  private static final int WIDTH_PIXELS = 1240;
  private static final Map<String, Integer> KEY_CODES =
      Map.of(
          "Tab", 9,
          "Enter", 13,
          "PageUp", 33,
          "PageDown", 34,
          "End", 35,
          "Home", 36,
          "ArrowLeft", 37,
          "ArrowUp", 38,
          "ArrowRight", 39,
          "ArrowDown", 40);

  private final Running chromium;
  private final DevTools tab;

  private Browser(Running chromium) {
    this.chromium = chromium;
    chromium.awaitUntil("its debugging port", () -> ADDRESS.matcher(chromium.err()).find());
    Matcher address = ADDRESS.matcher(chromium.err());
    this.tab = new DevTools(URI.create(address.results().findFirst().orElseThrow().group(1)));
    for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
      tab.call(domain + ".enable", Map.of());
    }
  }

  /** Starts it with its profile in a new folder. */
  public static Browser start(Path profile) {
    Running chromium =
        Program.of(
                Require.tool("chromium"),
                Require.isRoot() ? List.of("--no-sandbox") : List.of(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--remote-debugging-port=0",
                "--window-size=" + WIDTH_PIXELS + ",900",
                "--user-data-dir=" + profile,
                "about:blank")
            .start();
    try {
      return new Browser(chromium);
    } catch (RuntimeException | AssertionError e) {
      chromium.close();
      throw e;
    }
  }

  /** Shows a file, and waits until it has loaded. */
  public void open(Path page) {
    int before = tab.events("Page.loadEventFired").size();
    tab.call("Page.navigate", Map.of("url", page.toUri().toString()));
    chromium.awaitUntil(
        "the page to load",
        () ->
            tab.events("Page.loadEventFired").size() > before
                && evaluate("location.protocol + document.readyState").equals("file:complete"));
  }

  /** The value of a JavaScript expression: a string as it is, anything else as JSON. */
  public String evaluate(String expression) {
    JsonNode answer =
        tab.call(
            "Runtime.evaluate",
            Map.of("expression", expression, "returnByValue", true, "awaitPromise", true));
    if (answer.has("exceptionDetails")) {
      throw new AssertionError(expression + ": " + answer.get("exceptionDetails"));
    }
    JsonNode value = answer.path("result").path("value");
    return value.isTextual() ? value.asText() : value.toString();
  }

  /** How many elements match a CSS selector. */
  public int count(String selector) {
    return Integer.parseInt(evaluate(all(selector) + ".length"));
  }

  /** How many of them can be seen. */
  public int countVisible(String selector) {
    String visible = ".filter(e => e.checkVisibility({visibilityProperty: true})).length";
    return Integer.parseInt(evaluate(all(selector) + visible));
  }

  /** The text of the first match. */
  public String text(String selector) {
    return evaluate(all(selector) + "[0].textContent");
  }

  /** Clicks the middle of the first match, as a mouse does. */
  public void click(String selector) {
    drag(selector, 0.5, 0.5, 0.5, 0.5);
  }

  /** Drags the mouse over the first match, between fractions of its width and height. */
  public void drag(String selector, double fromX, double fromY, double toX, double toY) {
    mouse("mousePressed", selector, fromX, fromY, 0);
    mouse("mouseMoved", selector, toX, toY, 0);
    mouse("mouseReleased", selector, toX, toY, 0);
  }

  /** Turns the mouse wheel over the first match, downwards for positive pixels. */
  public void wheel(String selector, int pixels) {
    mouse("mouseWheel", selector, 0.5, 0.5, pixels);
    awaitFrame();
  }

  private void mouse(String type, String selector, double across, double down, int wheelPixels) {
    String element = all(selector) + "[0]";
    evaluate(element + ".scrollIntoView({block: 'nearest'})");
    String box = "(b => b.%s + %s * b.%s)(%s.getBoundingClientRect())";
    double x = Double.parseDouble(evaluate(box.formatted("x", across, "width", element)));
    double y = Double.parseDouble(evaluate(box.formatted("y", down, "height", element)));
    Map<String, Object> event = new HashMap<>(Map.of("type", type, "x", x, "y", y));
    event.putAll(
        wheelPixels == 0
            ? Map.of("button", "left", "clickCount", 1)
            : Map.of("deltaX", 0, "deltaY", wheelPixels));
    tab.call("Input.dispatchMouseEvent", event);
  }

  /** Presses keys in turn: single characters, or names such as "Tab" and "PageUp". */
  public void press(String... keys) {
    for (String key : keys) {
      String text = key.equals("Enter") ? "\r" : key.length() == 1 ? key : "";
      int code = KEY_CODES.getOrDefault(key, (int) Character.toUpperCase(key.charAt(0)));
      for (String type : List.of("keyDown", "keyUp")) {
        tab.call(
            "Input.dispatchKeyEvent",
            Map.of("type", type, "key", key, "text", text, "windowsVirtualKeyCode", code));
      }
    }
  }

  /** Waits until the page has drawn what it has asked to draw. */
  public void awaitFrame() {
    evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  /** Waits until a JavaScript expression is true. */
  public void awaitTrue(String expression) {
    chromium.awaitUntil(expression, () -> evaluate(expression).equals("true"));
  }

  /** Whether the pages that are opened from now on run their scripts. */
  public void allowScripts(boolean allowed) {
    tab.call("Emulation.setScriptExecutionDisabled", Map.of("value", !allowed));
  }

  /** Makes the window as large as a screen of this size. */
  public void resize(int width, int height) {
    tab.call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  /** Exceptions, and errors and warnings on the console, failed loads among them. */
  public List<String> errors() {
    return Stream.of(
            tab.events("Runtime.exceptionThrown").stream(),
            tab.events("Runtime.consoleAPICalled").stream()
                .filter(call -> isBad(call.path("type"))),
            tab.events("Log.entryAdded").stream().filter(log -> isBad(log.at("/entry/level"))))
        .flatMap(events -> events.map(JsonNode::toString))
        .toList();
  }

  /** What the pages asked for that is neither inside them nor a local file. */
  public List<String> networkRequests() {
    return requests()
        .filter(url -> !url.startsWith("data:") && !url.startsWith("file:///"))
        .toList();
  }

  /** The local files that were loaded, the pages among them. */
  public List<String> fileRequests() {
    return requests().filter(url -> url.startsWith("file:///")).toList();
  }

  private Stream<String> requests() {
    return tab.events("Network.requestWillBeSent").stream()
        .map(event -> event.at("/request/url").asText());
  }

  /** Saves the whole page as a PNG. */
  public void screenshot(Path file) throws IOException {
    int height = Integer.parseInt(evaluate("document.documentElement.scrollHeight"));
    int width = Integer.parseInt(evaluate("innerWidth"));
    Map<String, ?> clip = Map.of("x", 0, "y", 0, "width", width, "height", height, "scale", 1);
    JsonNode shot =
        tab.call("Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip));
    Files.write(file, Base64.getDecoder().decode(shot.path("data").asText()));
  }

  private static boolean isBad(JsonNode level) {
    return Set.of("error", "warning", "assert").contains(level.asText());
  }

  private static String all(String selector) {
    return "[...document.querySelectorAll(" + new TextNode(selector) + ")]";
  }

  @Override
  public void close() {
    try (chromium;
        tab) {
      // Asked to end, it removes its temporary files; killed, it would not.
      tab.askBrowserToEnd();
      chromium.await();
    }
  }
}
