# make install, uninstall and deb.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man

# Installed files find each other by relative paths, so a prefix can be moved.
relative = $$(realpath -ms --relative-to='$(1)' '$(2)')
fill = sed -e 's|@VERSION@|$(VERSION)|' -e "s|@LIBDIR@|$(call relative,$(BINDIR),$(LIBDIR))|" \
	-e "s|@INCLUDEDIR@|$(call relative,$(LIBDIR),$(INCLUDEDIR))|" $(1) | install -Dm$(2) /dev/stdin
to_lib = '$(DESTDIR)$(LIBDIR)'

.PHONY: install uninstall deb

install: all checker $(if $(filter yes,$(I386)),$(LIBRARY32))
	install -Dm644 $(LIBRARY) $(to_lib)/libgl_eval.so.$(VERSION)
	ln -sf libgl_eval.so.$(VERSION) $(to_lib)/$(SONAME)
	ln -sf $(SONAME) $(to_lib)/libgl_eval.so
	rm -rf $(to_lib)/gl_eval
	install -Dsm755 -t $(to_lib)/gl_eval $(CHECKER)
	install -m755 -t $(to_lib)/gl_eval src/launcher/check
	install -m644 -t $(to_lib)/gl_eval src/launcher/table.awk
ifeq ($(I386),yes)
	install -Dm644 $(LIBRARY32) $(to_lib)/gl_eval/i686/$(SONAME)
# glibc has these names for $$PLATFORM on x86.
	for name in i386 i486 i586; do ln -s i686 $(to_lib)/gl_eval/$$name; done
	for name in x86_64 haswell xeon_phi; do install -d $(to_lib)/gl_eval/$$name && \
		ln -s ../../$(SONAME) $(to_lib)/gl_eval/$$name/; done
endif
	install -Dm644 include/gl_eval.h '$(DESTDIR)$(INCLUDEDIR)/gl_eval.h'
	$(call fill,src/launcher/gl-eval.in,755) '$(DESTDIR)$(BINDIR)/gl-eval'
	$(call fill,packaging/gl-eval.1.in,644) '$(DESTDIR)$(MANDIR)/man1/gl-eval.1'
	$(call fill,packaging/gl_eval.pc.in,644) $(to_lib)/pkgconfig/gl_eval.pc
	$(call fill,packaging/gl_evalConfig.cmake.in,644) $(to_lib)/cmake/gl_eval/gl_evalConfig.cmake
	$(call fill,packaging/gl_evalConfigVersion.cmake.in,644) \
		$(to_lib)/cmake/gl_eval/gl_evalConfigVersion.cmake
	$(refresh_cache)

uninstall:
	rm -f $(to_lib)/libgl_eval.so $(to_lib)/$(SONAME) $(to_lib)/$(SONAME).* \
		$(to_lib)/pkgconfig/gl_eval.pc '$(DESTDIR)$(INCLUDEDIR)/gl_eval.h' \
		'$(DESTDIR)$(BINDIR)/gl-eval' '$(DESTDIR)$(MANDIR)/man1/gl-eval.1'
	rm -rf $(to_lib)/gl_eval $(to_lib)/cmake/gl_eval
	$(refresh_cache)

refresh_cache = $(if $(DESTDIR),,if [ -w /etc/ld.so.cache ]; then PATH="$$PATH:/sbin" ldconfig; fi)

deb: | need-deb
	rm -rf target/deb
	$(MAKE) install DESTDIR=target/deb PREFIX=/usr LIBDIR=/usr/lib/$$($(CC) -print-multiarch)
	packaging/deb target/deb $(VERSION) target
