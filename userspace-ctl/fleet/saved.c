// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"
#include "fleet/saved.h"
#include "plan/error.h"

char *saved_path(const char *dir, const char *node)
{
	char *path = NULL;
	size_t size;
	FILE *out = cli_need(open_memstream(&path, &size));

	fprintf(out, "%s/", dir);
	for (; *node; node++) {
		if (*node == '/' || *node == '%')
			fprintf(out, "%%%02X", *node);
		else
			fputc(*node, out);
	}
	fputs(".yaml", out);
	fclose(out);
	return cli_need(path);
}

static int failed(const char *path, struct plan_error *err)
{
	return plan_fail(err, path, 0, "%s", strerror(errno));
}

static int write_file(const char *path, const struct plan *plan,
		      struct plan_error *err)
{
	FILE *out = fopen(path, "we");
	int status;

	if (!out)
		return failed(path, err);
	status = plan_write(plan, out, 0, err);
	if (!status && (fflush(out) || fsync(fileno(out))))
		status = failed(path, err);
	fclose(out);
	return status;
}

static int sync_directory(const char *dir, struct plan_error *err)
{
	int fd = open(dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC), status;

	if (fd < 0)
		return failed(dir, err);
	status = fsync(fd) ? failed(dir, err) : 0;
	close(fd);
	return status;
}

int saved_write(const char *path, const struct plan *plan,
		struct plan_error *err)
{
	char *copy = cli_need(strdup(path)), *draft;
	const char *dir = dirname(copy);
	int status = 0;

	if (asprintf(&draft, "%s.new", path) < 0)
		cli_need(NULL);
	if (mkdir(dir, 0755) && errno != EEXIST)
		status = failed(dir, err);
	if (!status)
		status = write_file(draft, plan, err);
	if (!status && rename(draft, path))
		status = failed(path, err);
	if (status)
		unlink(draft);
	else
		status = sync_directory(dir, err);
	free(draft);
	free(copy);
	return status;
}
