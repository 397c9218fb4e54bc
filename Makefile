# `make help` lists the targets.
SHELL := bash
.SHELLFLAGS := -euo pipefail -c
.DEFAULT_GOAL := build
.DELETE_ON_ERROR:
.NOTPARALLEL:

VERSION := $(shell sed -n 's|^  <version>\(.*\)</version>|\1|p' pom.xml)
LIB := app/target/lib
MVN := mvn -B --no-transfer-progress

ifneq ($(MAKECMDGOALS),help)
override JAVA_HOME := $(shell source libexec/find-java.sh && find_java javac && echo "$$java_home")
ifeq ($(JAVA_HOME),)
$(error no JDK to build with)
endif
export JAVA_HOME
endif

.PHONY: help build jars clean

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1 /p' $(MAKEFILE_LIST) | while read -r target text; do \
	  printf '  make %-10s %s\n' "$$target" "$$text"; done

build: jars ## Build; after this, bin/* work from any folder
	libexec/archive-classes

# The launchers take every jar in LIB, and Maven leaves those that no pom names any more.
app/target/lib.stamp: $(wildcard pom.xml */pom.xml */*/pom.xml)
	rm -f $(LIB)/*.jar
	mkdir -p $(@D) && touch $@

jars: app/target/lib.stamp
	$(MVN) -q -pl app,app/nextflow -am package -Dmaven.test.skip

clean: ## Delete all that was built
	rm -rf target */target */*/target

include .ci/checks.mk $(wildcard */*.mk */*/*.mk)
