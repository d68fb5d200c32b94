/* SPDX-License-Identifier: GPL-2.0 */
/* Serial ports, their users, the line discipline and the process that holds a port. */
#ifndef MTXORBCTL_PORT_H
#define MTXORBCTL_PORT_H

#include "lib/lib.h"

/* ldisc.c */
int ldisc_number(void);
int ldisc_load(void);

/* port.c */
struct port {
	const char *path;
	dev_t device;
	int fd;
	/* It has the USB ID of a later module, which always answers. */
	bool is_later_usb;
	/* Its USB product ID if it has the vendor ID 1B3D, and else 0 */
	unsigned int later_product;
};

struct rate {
	unsigned int baud;
	unsigned int code;
};

/* The modules' rates, likeliest first; a zero ends the list. */
extern const struct rate rates[];

const char *port_name(const char *path);
bool usb_id_is_module(unsigned int vendor, unsigned int product);
struct port port_find(const char *path);
void port_open(struct port *port);
void port_claim(const struct port *port, int ldisc);
void port_set_rate(const struct port *port, const struct rate *rate);
void port_set_ldisc(const struct port *port, int ldisc);
void port_set_event_char(const struct port *port, unsigned char byte);
void port_keep_settings(void);
void port_release(const struct port *port);
int port_detach(const struct port *port);

/* users.c */
bool device_is_in_use(const char *path);
void port_wait_until_unused(const char *path);

/* holder.c */
bool machine_is_stopping(void);
void hold_port(struct port *port, int number, bool foreground, const sigset_t *signals);

#endif /* MTXORBCTL_PORT_H */
