/* The SAA interface to Rexx, with the same names and binary layout as Regina's libregina.so.3.
   docs/embedding.md says how each call behaves. Everything is declared whether or not the
   INCL_ macros of other implementations are defined. */
#ifndef REXXSAA_H
#define REXXSAA_H

#ifdef __cplusplus
extern "C" {
#endif

/* Basic types. Define NAME_TYPEDEFED to keep a definition of your own. */
#ifndef CONST
#define CONST const
#endif
#ifndef APIENTRY
#define APIENTRY
#endif
#ifndef APIRET
#define APIRET ULONG
#endif
#if !defined(VOID_TYPEDEFED) && !defined(VOID)
#define VOID_TYPEDEFED
typedef void VOID;
#endif
#ifndef PVOID_TYPEDEFED
#define PVOID_TYPEDEFED
typedef void *PVOID;
#endif
#ifndef CHAR_TYPEDEFED
#define CHAR_TYPEDEFED
typedef char CHAR;
#endif
#ifndef PCHAR_TYPEDEFED
#define PCHAR_TYPEDEFED
typedef char *PCHAR;
#endif
#ifndef UCHAR_TYPEDEFED
#define UCHAR_TYPEDEFED
typedef unsigned char UCHAR;
#endif
#ifndef PUCHAR_TYPEDEFED
#define PUCHAR_TYPEDEFED
typedef unsigned char *PUCHAR;
#endif
#ifndef SHORT_TYPEDEFED
#define SHORT_TYPEDEFED
typedef short SHORT;
#endif
#ifndef PSHORT_TYPEDEFED
#define PSHORT_TYPEDEFED
typedef short *PSHORT;
#endif
#ifndef USHORT_TYPEDEFED
#define USHORT_TYPEDEFED
typedef unsigned short USHORT;
#endif
#ifndef PUSHORT_TYPEDEFED
#define PUSHORT_TYPEDEFED
typedef unsigned short *PUSHORT;
#endif
#ifndef LONG_TYPEDEFED
#define LONG_TYPEDEFED
typedef long LONG;
#endif
#ifndef PLONG_TYPEDEFED
#define PLONG_TYPEDEFED
typedef long *PLONG;
#endif
#ifndef ULONG_TYPEDEFED
#define ULONG_TYPEDEFED
typedef unsigned long ULONG;
#endif
#ifndef PFN_TYPEDEFED
typedef APIRET (*PFN)();
#endif
typedef char *PSZ, *PCH;
typedef const char *PCSZ;

/* Strings. A null pointer is an omitted argument, or no result. */
typedef struct RXSTRING_type { ULONG strlength; char *strptr; } RXSTRING, *PRXSTRING;

#define MAKERXSTRING(s, text, length) ((s).strptr = (text), (s).strlength = (length))
#define RXNULLSTRING(s) (!(s).strptr)
#define RXSTRLEN(s) ((s).strptr ? (s).strlength : 0UL)
#define RXSTRPTR(s) ((s).strptr)
#define RXVALIDSTRING(s) ((s).strptr && (s).strlength)
#define RXZEROLENSTRING(s) ((s).strptr && !(s).strlength)

/* The size of the buffer that a handler gets for its result. */
#define RXAUTOBUFLEN 256L
#define MAXENVNAMELEN 32767

/* These are malloc and free. */
PVOID RexxAllocateMemory(ULONG size);
APIRET RexxFreeMemory(PVOID block);

/* Handlers */
typedef PUCHAR PEXIT;
typedef APIRET RexxFunctionHandler(PCSZ name, ULONG argc, PRXSTRING argv, PCSZ queue, PRXSTRING result);
typedef APIRET RexxSubcomHandler(PRXSTRING command, PUSHORT flags, PRXSTRING rc);
typedef LONG RexxExitHandler(LONG code, LONG subcode, PEXIT parameters);

#ifdef RX_WEAKTYPING
#define RX_HANDLER(type) PFN
#else
#define RX_HANDLER(type) type *
#endif

/* Running a program */
typedef struct { char *sysexit_name; LONG sysexit_code; } RXSYSEXIT, *PRXSYSEXIT;

#define RXCOMMAND 0
#define RXSUBROUTINE 1
#define RXFUNCTION 2
#define RXRESTRICTED 256 /* may be added to any of those */

/* Besides these, -n is Rexx error n. */
#define RX_START_OK 0
#define RX_START_BADP 1
#define RX_START_UNIMPL 2
#define RX_START_TOOMANYP 3
#define RX_DIDNT_START 4

APIRET RexxStart(LONG argc, PRXSTRING argv, PCSZ name, PRXSTRING instore, PCSZ environment, LONG call_type,
                 PRXSYSEXIT exits, PSHORT code, PRXSTRING result);

#define RX_CB_OK 0
#define RX_CB_BADP 1
#define RX_CB_NOTSTARTED 2
#define RX_CB_TOOMANYP 3
#define RX_CB_BADN 8

APIRET RexxCallBack(PCSZ label, LONG argc, PRXSTRING argv, PSHORT code, PRXSTRING result);

#define RXARI_OK 0
#define RXARI_NOT_FOUND 1
#define RXARI_PROCESSING_ERROR 2

APIRET RexxSetHalt(LONG process, LONG thread);
APIRET RexxSetTrace(LONG process, LONG thread);
APIRET RexxResetTrace(LONG process, LONG thread);
APIRET ReginaVersion(PRXSTRING version);
APIRET ReginaCleanup(void);

/* Command environments */
#define RXSUBCOM_OK 0
#define RXSUBCOM_DUP 10
#define RXSUBCOM_MAXREG 20
#define RXSUBCOM_NOTREG 30
#define RXSUBCOM_NOCANDROP 40
#define RXSUBCOM_LOADERR 50
#define RXSUBCOM_NOPROC 127
#define RXSUBCOM_BADENTRY 1001
#define RXSUBCOM_NOEMEM 1002
#define RXSUBCOM_BADTYPE 1003
#define RXSUBCOM_NOTINIT 1004

#define RXSUBCOM_ERROR 0x01
#define RXSUBCOM_FAILURE 0x02
#define RXSUBCOM_ISREG 0x01
#define RXSUBCOM_DROPPABLE 0x00
#define RXSUBCOM_NONDROP 0x01

APIRET RexxRegisterSubcomExe(PCSZ name, RX_HANDLER(RexxSubcomHandler) handler, PUCHAR user_area);
APIRET RexxRegisterSubcomDll(PCSZ name, PCSZ library, PCSZ entry, PUCHAR user_area, ULONG drop);
APIRET RexxDeregisterSubcom(PCSZ name, PCSZ library);
APIRET RexxQuerySubcom(PCSZ name, PCSZ library, PUSHORT flag, PUCHAR user_area);

/* External functions */
#define RXFUNC_OK 0
#define RXFUNC_DEFINED 10
#define RXFUNC_NOMEM 20
#define RXFUNC_NOTREG 30
#define RXFUNC_MODNOTFND 40
#define RXFUNC_ENTNOTFND 50
#define RXFUNC_NOTINIT 60
#define RXFUNC_BADTYPE 70
#define RXFUNC_NOEMEM 1002

APIRET RexxRegisterFunctionExe(PCSZ name, RX_HANDLER(RexxFunctionHandler) handler);
APIRET RexxRegisterFunctionDll(PCSZ name, PCSZ library, PCSZ entry);
APIRET RexxDeregisterFunction(PCSZ name);
APIRET RexxQueryFunction(PCSZ name);

/* The variable pool */
#define RXSHV_SET 0x00
#define RXSHV_FETCH 0x01
#define RXSHV_DROPV 0x02
#define RXSHV_SYSET 0x03
#define RXSHV_SYFET 0x04
#define RXSHV_SYDRO 0x05
#define RXSHV_NEXTV 0x06
#define RXSHV_PRIV 0x07
#define RXSHV_EXIT 0x08

#define RXSHV_OK 0x00
#define RXSHV_NEWV 0x01
#define RXSHV_LVAR 0x02
#define RXSHV_TRUNC 0x04
#define RXSHV_BADN 0x08
#define RXSHV_MEMFL 0x10
#define RXSHV_BADF 0x80
#define RXSHV_NOAVL 0x90

typedef struct shvnode {
    struct shvnode *shvnext;
    RXSTRING shvname, shvvalue;
    ULONG shvnamelen, shvvaluelen; /* the sizes of the caller's buffers */
    UCHAR shvcode, shvret;
} SHVBLOCK, *PSHVBLOCK;

APIRET RexxVariablePool(PSHVBLOCK requests);

/* Exits: each code, with its subcodes and parameters */
#define RXENDLST 0

#define RXFNC 2
#define RXFNCCAL 1
typedef struct {
    struct { unsigned rxfferr : 1, rxffnfnd : 1, rxffsub : 1; } rxfnc_flags;
    PUCHAR rxfnc_name;
    USHORT rxfnc_namel;
    PUCHAR rxfnc_que;
    USHORT rxfnc_quel, rxfnc_argc;
    PRXSTRING rxfnc_argv;
    RXSTRING rxfnc_retc;
} RXFNCCAL_PARM;

#define RXCMD 3
#define RXCMDHST 1
typedef struct {
    struct { unsigned rxfcfail : 1, rxfcerr : 1; } rxcmd_flags;
    PUCHAR rxcmd_address;
    USHORT rxcmd_addressl;
    PUCHAR rxcmd_dll;
    USHORT rxcmd_dll_len;
    RXSTRING rxcmd_command, rxcmd_retc;
} RXCMDHST_PARM;

#define RXSIO 5
#define RXSIOSAY 1
#define RXSIOTRC 2
#define RXSIOTRD 3
#define RXSIODTR 4
#define RXSIOTLL 5
typedef struct { RXSTRING rxsio_string; } RXSIOSAY_PARM;
typedef struct { RXSTRING rxsio_string; } RXSIOTRC_PARM;
typedef struct { RXSTRING rxsiotrd_retc; } RXSIOTRD_PARM;
typedef struct { RXSTRING rxsiodtr_retc; } RXSIODTR_PARM;

#define RXINI 9
#define RXINIEXT 1
#define RXTER 10
#define RXTEREXT 1

#define RXENV 12
#define RXENVGET 1
#define RXENVSET 2
#define RXCWDGET 3
#define RXCWDSET 4
typedef struct { RXSTRING rxenv_name, rxenv_value; } RXENVGET_PARM;
typedef struct { RXSTRING rxenv_name, rxenv_value; } RXENVSET_PARM;
typedef struct { RXSTRING rxcwd_value; } RXCWDGET_PARM;
typedef struct { RXSTRING rxcwd_value; } RXCWDSET_PARM;

/* RexxStart refuses these exits, as Regina does. They are here so that programs compile. */
#define RXMSQ 4
#define RXMSQPLL 1
#define RXMSQPSH 2
#define RXMSQSIZ 3
#define RXMSQNAM 20
#define RXHLT 7
#define RXHLTCLR 1
#define RXHLTTST 2
#define RXTRC 8
#define RXTRCTST 1
#define RXDBG 11
#define RXDBGTST 1
typedef struct { RXSTRING rxmsq_retc; } RXMSQPLL_PARM;
typedef struct { struct { unsigned rxfmlifo : 1; } rxmsq_flags; RXSTRING rxmsq_value; } RXMSQPSH_PARM;
typedef struct { ULONG rxmsq_size; } RXMSQSIZ_PARM;
typedef struct { RXSTRING rxmsq_name; } RXMSQNAM_PARM;
typedef struct { struct { unsigned rxfhhalt : 1; } rxhlt_flags; } RXHLTTST_PARM;
typedef struct { struct { unsigned rxftrace : 1; } rxtrx_flags; } RXTRCTST_PARM;

#define RXNOOFEXITS 13

/* What an exit's handler gives */
#define RXEXIT_HANDLED 0
#define RXEXIT_NOT_HANDLED 1
#define RXEXIT_RAISE_ERROR (-1)

#define RXEXIT_OK 0
#define RXEXIT_DUP 10
#define RXEXIT_MAXREG 20
#define RXEXIT_NOTREG 30
#define RXEXIT_NOCANDROP 40
#define RXEXIT_LOADERR 50
#define RXEXIT_NOPROC 127
#define RXEXIT_BADENTRY 1001
#define RXEXIT_NOEMEM 1002
#define RXEXIT_BADTYPE 1003
#define RXEXIT_NOTINIT 1004

#define RXEXIT_ERROR 0x01
#define RXEXIT_FAILURE 0x02
#define RXEXIT_ISREG 0x01
#define RXEXIT_DROPPABLE 0x00
#define RXEXIT_NONDROP 0x01

APIRET RexxRegisterExitExe(PCSZ name, RX_HANDLER(RexxExitHandler) handler, PUCHAR user_area);
APIRET RexxRegisterExitDll(PCSZ name, PCSZ library, PCSZ entry, PUCHAR user_area, ULONG drop);
APIRET RexxDeregisterExit(PCSZ name, PCSZ library);
APIRET RexxQueryExit(PCSZ name, PCSZ library, PUSHORT flag, PUCHAR user_area);

/* Queues */
#define RXQUEUE_FIFO 0
#define RXQUEUE_LIFO 1
#define RXQUEUE_NOWAIT 0
#define RXQUEUE_WAIT 1

#define RXQUEUE_OK 0
#define RXQUEUE_STORAGE 1
#define RXQUEUE_SIZE 2
#define RXQUEUE_DUP 3
#define RXQUEUE_NOEMEM 4
#define RXQUEUE_BADQNAME 5
#define RXQUEUE_PRIORITY 6
#define RXQUEUE_BADWAITFLAG 7
#define RXQUEUE_EMPTY 8
#define RXQUEUE_NOTREG 9
#define RXQUEUE_ACCESS 10
#define RXQUEUE_MAXREG 11
#define RXQUEUE_MEMFAIL 12
#define RXQUEUE_NETERROR 100
#define RXQUEUE_NOTINIT 1000

typedef struct REXXDATETIME_type {
    USHORT hours, minutes, seconds, hundredths, day, month, year, weekday;
    ULONG microseconds, yearday;
    USHORT valid; /* always 0: lines have no time stamp */
} REXXDATETIME, *PDATETIME;
#define DATETIME REXXDATETIME

ULONG RexxCreateQueue(PSZ buffer, ULONG size, PSZ wanted_name, ULONG *was_taken);
ULONG RexxDeleteQueue(PSZ name);
ULONG RexxQueryQueue(PSZ name, ULONG *count);
ULONG RexxAddQueue(PSZ name, PRXSTRING line, ULONG order);
ULONG RexxPullQueue(PSZ name, PRXSTRING line, PDATETIME added, ULONG wait);

/* There is no macrospace: each of these calls gives RXMACRO_NOT_INIT. */
#define RXMACRO_SEARCH_BEFORE 1
#define RXMACRO_SEARCH_AFTER 2

#define RXMACRO_OK 0
#define RXMACRO_NO_STORAGE 1
#define RXMACRO_NOT_FOUND 2
#define RXMACRO_EXTENSION_REQUIRED 3
#define RXMACRO_ALREADY_EXISTS 4
#define RXMACRO_FILE_ERROR 5
#define RXMACRO_SIGNATURE_ERROR 6
#define RXMACRO_SOURCE_NOT_FOUND 7
#define RXMACRO_INVALID_POSITION 8
#define RXMACRO_NOT_INIT 9

APIRET RexxAddMacro(PSZ name, PSZ file, ULONG position);
APIRET RexxDropMacro(PSZ name);
APIRET RexxQueryMacro(PSZ name, PUSHORT position);
APIRET RexxReorderMacro(PSZ name, ULONG position);
APIRET RexxSaveMacroSpace(ULONG count, PSZ *names, PSZ file);
APIRET RexxLoadMacroSpace(ULONG count, PSZ *names, PSZ file);
APIRET RexxClearMacroSpace(void);

/* The upper-case names that older programs use */
#define REXXSTART RexxStart
#define REXXVARIABLEPOOL RexxVariablePool
#define REXXSETHALT RexxSetHalt
#define REXXSETTRACE RexxSetTrace
#define REXXRESETTRACE RexxResetTrace
#define REXXALLOCATEMEMORY RexxAllocateMemory
#define REXXFREEMEMORY RexxFreeMemory
#define REXXREGISTERSUBCOMEXE RexxRegisterSubcomExe
#define REXXREGISTERSUBCOMDLL RexxRegisterSubcomDll
#define REXXDEREGISTERSUBCOM RexxDeregisterSubcom
#define REXXQUERYSUBCOM RexxQuerySubcom
#define REXXREGISTEREXITEXE RexxRegisterExitExe
#define REXXREGISTEREXITDLL RexxRegisterExitDll
#define REXXDEREGISTEREXIT RexxDeregisterExit
#define REXXQUERYEXIT RexxQueryExit
#define REXXREGISTERFUNCTIONEXE RexxRegisterFunctionExe
#define REXXREGISTERFUNCTIONDLL RexxRegisterFunctionDll
#define REXXDEREGISTERFUNCTION RexxDeregisterFunction
#define REXXQUERYFUNCTION RexxQueryFunction
#define REGINAVERSION ReginaVersion
#define REXXCREATEQUEUE RexxCreateQueue
#define REXXDELETEQUEUE RexxDeleteQueue
#define REXXQUERYQUEUE RexxQueryQueue
#define REXXADDQUEUE RexxAddQueue
#define REXXPULLQUEUE RexxPullQueue
#define REXXADDMACRO RexxAddMacro
#define REXXDROPMACRO RexxDropMacro
#define REXXQUERYMACRO RexxQueryMacro
#define REXXREORDERMACRO RexxReorderMacro
#define REXXSAVEMACROSPACE RexxSaveMacroSpace
#define REXXLOADMACROSPACE RexxLoadMacroSpace
#define REXXCLEARMACROSPACE RexxClearMacroSpace
#define REXXCALLBACK RexxCallBack
#define REGINACLEANUP ReginaCleanup

#ifdef __cplusplus
}
#endif

#endif
