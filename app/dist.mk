# The archive and its installation. The same sources, JDK and MPJ jar give the same bytes.
PREFIX ?= /usr/local
DIST_NAME := warpline-$(VERSION)
DIST_FOLDER := app/target/dist/$(DIST_NAME)
DIST_DATE := $(shell sed -n 's|.*<project.build.outputTimestamp>\(.*\)<.*|\1|p' pom.xml)
DIST_SOURCES := bin libexec main.nf nextflow.config nextflow_schema.json pipeline containers docs \
  README.md $(wildcard LICENSE*)
GNU_TAR := $(shell command -v gtar || echo tar)

.PHONY: javadoc dist-folder dist install uninstall

javadoc: jars ## Write the Java API's pages to app/target/javadoc
	rm -rf app/target/javadoc
	"$(JAVA_HOME)/bin/javadoc" -J-XX:TieredStopAtLevel=1 -quiet -notimestamp -locale en -Xdoclint:all \
	  -Werror --no-fonts -encoding UTF-8 -windowtitle Warpline -d app/target/javadoc -cp '$(LIB)/*' \
	  app/src/main/java/org/warpline/api/*.java

dist-folder: jars mpj javadoc
	rm -rf app/target/dist
	mkdir -p $(DIST_FOLDER)/share
	cp -R $(DIST_SOURCES) $(LIB) app/target/nextflow app/examples $(DIST_FOLDER)
	cp -R app/target/javadoc $(DIST_FOLDER)/docs/api
	app/list-bundled app/target/licences $(DIST_FOLDER)
	bin/warpline completion >$(DIST_FOLDER)/share/warpline.bash
	find $(DIST_FOLDER) \( -name '*.mk' -o -name '*.jsa' \) -delete
	chmod -R u+w,go-w,a+rX $(DIST_FOLDER)

dist: dist-folder ## Build app/target/warpline-VERSION.tar.gz
	$(GNU_TAR) --create --sort=name --mtime=$(DIST_DATE) --owner=0 --group=0 --numeric-owner \
	  --format=gnu -C app/target/dist $(DIST_NAME) | gzip -n -1 >app/target/$(DIST_NAME).tar.gz

# Through the environment, so that the shell takes any folder name as it is.
install uninstall: export INSTALL_ROOT = $(DESTDIR)$(PREFIX)

install: dist-folder ## Install under PREFIX, by default /usr/local
	app/install.sh install $(DIST_FOLDER) "$$INSTALL_ROOT"

uninstall: ## Remove what install put under PREFIX
	app/install.sh uninstall . "$$INSTALL_ROOT"
