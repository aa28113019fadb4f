^XA
^FX A box label of 100 x 60 mm, at 8 dots a millimetre. The console opens the lot when its code is scanned.
^CI28^PW800^LL480
^FO20,20^GB760,110,6^FS
^FO44,48^A0N,60,44^FD{result}^FS
^FO20,156^A0N,40,34^FDLot {lot}^FS
^FO20,212^A0N,32,28^FD{quantity} of {lot_size} panels^FS
^FO20,260^A0N,28,24^FD{panel}^FS
^FO20,300^A0N,28,24^FD{part}^FS
^FO20,340^A0N,28,24^FD{supplier}^FS
^FO20,380^A0N,28,24^FD{date}^FS
^FO20,424^A0N,24,20^FD{reason}^FS
^FO580,200^BQN,2,6^FDMA,LOT {lot}^FS
^XZ
